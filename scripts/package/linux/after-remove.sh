#!/bin/sh
# dpkg owns every installed file, and users' data folders stay.
