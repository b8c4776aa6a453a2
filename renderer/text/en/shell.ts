export const shell = {
  name: 'Sluice',
  navigation: 'Views',
  startFailed: 'Sluice could not load your tasks',
  reload: 'Try again',
  drop: {
    title: 'Drop to add',
    text: 'Links and lists are downloaded. Files and folders are copied.',
  },
  idle: 'Idle',
  running: '{{count, number}} active',
  waiting: '{{count, number}} waiting',
  pauseQueue: 'Pause queue',
  resumeQueue: 'Resume queue',
  queuePaused: 'The queue is paused',
  speedLimit: {
    none: 'No speed limit',
    set: 'Speed limit: {{speed}}',
    custom: 'Custom…',
    title: 'Speed limit',
    label: 'Limit for all tasks combined',
  },
} as const;
