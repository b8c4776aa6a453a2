import { command } from './command.ts';
import { copy } from './copy.ts';
import { credentials } from './credentials.ts';
import { desktop } from './desktop.ts';
import { disk } from './disk.ts';
import { download } from './download.ts';
import { general } from './general.ts';
import { http } from './http.ts';
import { links } from './links.ts';
import { queue } from './queue.ts';
import { servers } from './servers.ts';
import { sync } from './sync.ts';
import { syncViews } from './sync-views.ts';
import { video } from './video.ts';

/**
 * The wording of every error and notice. `{{name}}` takes a parameter, and `{{name, bytes}}`,
 * `{{name, number}}` and `{{name, list}}` format one. Keys that end in `_one` and `_other` are
 * chosen by `count`.
 */
export const ENGLISH = {
  ...command,
  ...copy,
  ...credentials,
  ...desktop,
  ...disk,
  ...download,
  ...general,
  ...http,
  ...links,
  ...queue,
  ...servers,
  ...sync,
  ...syncViews,
  ...video,
};
