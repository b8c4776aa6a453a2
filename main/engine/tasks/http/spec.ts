import type { Checksum } from '../../../../shared/checksum.ts';
import type { Placement } from '../../transfer/single/destination.ts';
import type { DownloadSpec } from '../../transfer/download-spec.ts';
import type { TaskContext } from '../../queue/task-runner.ts';
import type { Validators } from '../../http/validators.ts';

/** Stored with the task, like the spec. */
export interface DownloadCheckpoint {
  placement: Placement;
  /** The version that the partial file holds. Its size is null if it cannot be continued. */
  version: Validators;
  /** A fingerprint of the link whose validators those are. */
  versionLink: string;
  /** A fingerprint of the first link, which tells when the user has given a new one. */
  firstLink: string;
  /** Set where the first answer showed no sign that ranges work. */
  lacksRanges?: true | undefined;
  /** The size that an earlier answer gave, where a cut in this one would not show. */
  minSize?: number | undefined;
  /** The checksum that the server sent with that version. */
  digest: Checksum | null;
}

export type DownloadContext = TaskContext<DownloadSpec, DownloadCheckpoint>;
