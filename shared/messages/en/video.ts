export const video = {
  'video.page-for-playlist': 'The link returned a web page instead of the playlist.',
  'video.not-a-playlist':
    'The link is not an HLS playlist. To keep it as it is, download it as a file (--as file).',
  'video.live':
    'This is a live stream, which has no end to download. Try again once it has finished.',
  'video.drm': 'The video is protected by DRM, so it cannot be saved.',
  'video.encrypted':
    'The video is encrypted with {{method}}, as DRM systems do. Only AES-128 can be saved.',
  'video.playlist-cut': 'The playlist is cut short, so the end of the video would be missing.',
  'video.no-end-mark':
    'The playlist has no end mark. Every segment that it lists was saved, but the video may be longer.',
  'video.damaged.key-method': 'The playlist is damaged: a key names no method.',
  'video.damaged.key-link': 'The playlist is damaged: a key has no link.',
  'video.damaged.line': 'The playlist is damaged: line {{line}} cannot be read.',
  'video.damaged.link': 'The playlist is damaged: it points to something that is not a web link.',
  'video.damaged.range': 'The playlist is damaged: a byte range is empty.',
  'video.damaged.empty': 'The playlist is damaged: it has no segments.',
  'video.damaged.variants': 'The playlist is damaged: a variant lists further variants.',
  'video.no-init': 'The playlist names no init section for its video.',

  'video.other-range': '{{host}} sent another part than was asked for.',
  'video.ignores-ranges': '{{host}} ignores the ranges that its playlist uses.',
  'video.segment-missing': '{{host}} does not have the segment {{name}} (HTTP 404).',
  'video.segment-is-page': '{{host}} sent a web page for the segment {{name}}.',
  'video.segment-locked':
    '{{host}} sent something that is not video that its key unlocks for the segment {{name}}.',
  'video.segment-damaged':
    '{{host}} sent something that is not whole video or sound for the segment {{name}}.',
  'video.bad-key':
    "The video's key has {{bytes}} bytes instead of {{expected}}. It may need a sign-in.",
  'video.container-changes':
    'The video changes from {{from}} to {{to}} on the way, which cannot be saved as one file.',
  'video.part-changed': 'Another program changed the partial file.',

  'video.variant': 'Chose the variant of {{height}} lines.',
  'video.gaps': "The server lacks {{gaps, number}} of the video's segments.",
  'video.restarted': 'The video changed on the server, so the download started again.',
  'video.fewer-connections': '{{cause}} Going on with fewer connections.',
  'video.next-mirror': '{{cause}} Trying the next mirror.',
  'video.reloading': '{{cause}} Loading the playlist again for new links.',

  'video.no-ffmpeg': 'ffmpeg was not found.',
  'video.ffmpeg-failed': 'ffmpeg could not put the video together ({{detail}}).',
  'video.encodings-differ':
    'The parts of the video use different codecs, so they cannot be joined.',
  'video.join-incomplete': 'ffmpeg left out some of the picture or sound when it joined the parts.',
  'video.needs-ffmpeg':
    '{{cause}} This video comes in separately encoded parts, which only ffmpeg can join. Install or update it, then retry.',
  'video.sound-apart': 'The sound is saved beside the video, as {{name}}.',
  'video.timestamps-jump':
    'The timestamps jump between parts, so a player may show a wrong length.',
  'video.streams-differ':
    'The parts have different streams. All are in the file, but a player may miss some picture or sound.',
  'video.other-format': 'The file is in the {{container}} format, whatever its name says.',
} as const;
