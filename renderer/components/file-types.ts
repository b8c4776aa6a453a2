import {
  AppWindow,
  Disc3,
  File,
  FileArchive,
  FileText,
  Film,
  FolderSync,
  Folders,
  Image,
  Music,
  TvMinimalPlay,
  type LucideIcon,
} from 'lucide-react';
import type { TaskKind } from '../../shared/task.ts';
import { traitsOf } from '../../shared/task-kinds.ts';

const PROGRAMS =
  'exe msi msix bat cmd com scr pif ps1 vbs vbe js jse wsf hta lnk reg cpl jar sh run command app pkg appimage desktop';

const ICONS: [LucideIcon, extensions: string][] = [
  [Film, 'mp4 mkv webm mov avi m4v mpg mpeg wmv ts'],
  [Music, 'mp3 flac wav ogg opus m4a aac aiff'],
  [Image, 'jpg jpeg png gif webp avif svg tif tiff heic bmp raw'],
  [FileArchive, 'zip 7z rar tar gz tgz bz2 xz zst'],
  [Disc3, 'iso img dmg qcow2 vhd vmdk'],
  [FileText, 'pdf txt md doc docx odt xls xlsx ods ppt pptx csv json xml epub html'],
  [AppWindow, `${PROGRAMS} deb rpm apk flatpak`],
];
const ICON_BY_EXTENSION = new Map(
  ICONS.flatMap(([icon, extensions]) => extensions.split(' ').map((known) => [known, icon])),
);

const KIND_ICONS = { file: File, folders: Folders, video: TvMinimalPlay, sync: FolderSync };

function extensionOf(name: string): string {
  return /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';
}

export function isProgram(name: string): boolean {
  return PROGRAMS.split(' ').includes(extensionOf(name));
}

export function iconOf(kind: TaskKind, name: string): LucideIcon {
  const { icon } = traitsOf(kind);
  const ofType =
    (icon === 'file' || icon === 'folders') && ICON_BY_EXTENSION.get(extensionOf(name));
  return ofType || KIND_ICONS[icon];
}
