import type { Nginx, NginxOptions } from '../support/nginx.ts';

/** What a row may set up. All of it is removed when the row ends. */
export interface Stage {
  /** An empty folder for the row's input. */
  dir: string;
  /** Serves `dir`. */
  nginx(options?: Omit<NginxOptions, 'root'>): Promise<Nginx>;
  onEnd(cleanUp: () => Promise<void>): void;
}

export interface Contender {
  name: string;
  /** One whole process, which runs in an empty folder and leaves its output there. */
  command: string[];
  env?: Record<string, string>;
}

export interface Contest {
  /** Sluice first: the ratios are its time over each other's. */
  contenders: Contender[];
  /** The SHA-256 of every file that a run must leave, by relative path. */
  expected: Map<string, string>;
  /** Each contender has already run once, untimed, in the same folders. */
  repeated?: boolean;
  /** Changes the input between those two runs, and keeps `expected` in step. */
  change?(): void;
  /** Puts the input back as it was before `change`. */
  restore?(): void;
  /** Where a run leaves its output, if that is not its own folder, as with an upload. */
  outputDir?: string;
}

export interface Row {
  /** Selects the row on the command line. */
  name: string;
  title: string;
  /** For rows too long to repeat. */
  maxRounds?: number;
  prepare(stage: Stage): Promise<Contest>;
}

/** Measures Sluice by itself, and returns labelled figures. */
export interface Gauge extends Pick<Row, 'name' | 'title'> {
  measure(stage: Stage, rounds: number): Promise<[label: string, ...figures: string[]][]>;
}
