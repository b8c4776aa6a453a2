export { add } from './add.ts';
export { controls } from './controls.ts';
export { details } from './details.ts';
export { settings } from './settings.ts';
export { shell } from './shell.ts';
export { tasks } from './tasks.ts';
