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
    'The playlist has no end marker. Every segment that it lists was saved, but the video may be longer.',
  'video.damaged.key-method': 'The playlist is damaged: a key names no method.',
  'video.damaged.key-link': 'The playlist is damaged: a key has no link.',
  'video.damaged.line': 'The playlist is damaged: line {{line}} cannot be read.',
  'video.damaged.link': 'The playlist is damaged: it points to something that is not a web link.',
  'video.damaged.range': 'The playlist is damaged: a byte range is empty.',
  'video.damaged.empty': 'The playlist is damaged: it has no segments.',
  'video.damaged.variants': 'The playlist is damaged: a variant lists further variants.',
  'video.no-init': 'The playlist names no init section for its video.',

  'video.other-range': '{{host}} sent a different byte range than was requested.',
  'video.ignores-ranges': '{{host}} ignores the ranges that its playlist uses.',
  'video.segment-missing': '{{host}} does not have the segment {{name}} (HTTP 404).',
  'video.segment-is-page': '{{host}} sent a web page for the segment {{name}}.',
  'video.segment-locked':
    "The segment {{name}} from {{host}} could not be decrypted with the video's key.",
  'video.segment-damaged':
    'The segment {{name}} from {{host}} is incomplete, or is not video or audio.',
  'video.bad-key':
    "The video's key has {{bytes}} bytes instead of {{expected}}. It may need a sign-in.",
  'video.container-changes':
    'The video changes from {{from}} to {{to}} partway, so it cannot be saved as one file.',
  'video.part-changed': 'Another program changed the partial file.',

  'video.variant': 'Chose the {{height}}p variant.',
  'video.gaps': "The server lacks {{gaps, number}} of the video's segments.",
  'video.restarted': 'The video changed on the server, so the download started again.',
  'video.fewer-connections': '{{cause}} Continuing with fewer connections.',
  'video.next-mirror': '{{cause}} Trying the next mirror.',
  'video.reloading': '{{cause}} Loading the playlist again for new links.',

  'video.no-ffmpeg': 'ffmpeg was not found.',
  'video.ffmpeg-failed': 'ffmpeg could not join the video ({{detail}}).',
  'video.encodings-differ':
    'The parts of the video use different codecs, so they cannot be joined.',
  'video.join-incomplete': 'ffmpeg dropped some video or audio when it joined the parts.',
  'video.needs-ffmpeg':
    '{{cause}} This video comes in separately encoded parts, which only ffmpeg can join. Install or update it, then retry.',
  'video.sound-apart': 'The audio was saved as a separate file, {{name}}.',
  'video.timestamps-jump':
    'The timestamps jump between parts, so a player may show a wrong length.',
  'video.streams-differ':
    'The parts have different streams. All are in the file, but a player may miss some video or audio.',
  'video.other-format':
    'The file is in the {{container}} format, which does not match its extension.',
} as const;
