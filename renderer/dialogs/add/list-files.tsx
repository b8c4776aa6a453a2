import { FileText, X } from 'lucide-react';
import { IconButton } from '../../components/button.tsx';
import { t } from '../../text/translate.ts';
import { lastPartOf } from './lines.ts';

/** The lists that were dropped or imported. */
export function ListFiles(props: { value: string[]; onChange: (paths: string[]) => void }) {
  const { value: paths, onChange } = props;
  if (paths.length === 0) return null;
  return (
    <ul className="list-files">
      {paths.map((path) => (
        <li key={path} title={path}>
          <FileText aria-hidden />
          <bdi className="truncate">{lastPartOf(path)}</bdi>
          <IconButton
            icon={X}
            label={t('add.download.leaveOut')}
            onPress={() => onChange(paths.filter((other) => other !== path))}
          />
        </li>
      ))}
    </ul>
  );
}
