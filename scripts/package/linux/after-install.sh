#!/bin/sh
set -e
# Chromium sandboxes through this helper where ordinary users may not create namespaces.
chmod 4755 /opt/Sluice/chrome-sandbox
