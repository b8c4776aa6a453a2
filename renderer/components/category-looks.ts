import { AppWindow, FileArchive, FileText, Film, Music, Tag, type LucideIcon } from 'lucide-react';
import { DEFAULT_CATEGORIES } from '../../shared/categories.ts';
import { t } from '../text/translate.ts';

const ICONS = {
  Video: Film,
  Music,
  Documents: FileText,
  Archives: FileArchive,
  Programs: AppWindow,
};

/** The default categories have icons and translated names. The user's keep their own names. */
export function categoryLooks(name: string): { icon: LucideIcon; label: string } {
  const known = DEFAULT_CATEGORIES.find((category) => category.name === name)?.name;
  if (!known) return { icon: Tag, label: name };
  return { icon: ICONS[known], label: t(`organise.categories.names.${known}`) };
}
