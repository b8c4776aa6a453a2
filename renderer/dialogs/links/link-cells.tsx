import { createElement } from 'react';
import { pathOfLink } from '../../../shared/link-filter.ts';
import { iconOf } from '../../components/file-types.ts';
import { t } from '../../text/translate.ts';
import type { Candidate } from './use-grab.ts';

export function LinkCells({ link }: { link: Candidate }) {
  const { item, name, label, known } = link;
  const { host, origin, pathname, search } = new URL(item.url);
  // An index labels a link with its name, which it may shorten.
  const saysMore = label !== '' && !name.startsWith(label.replace(/\.\.>$/, ''));
  return (
    <>
      {createElement(iconOf('download', name), { 'aria-hidden': true, className: 'muted' })}
      <bdi className="truncate pick-name" title={origin + pathname + search}>
        {pathOfLink(link)}
      </bdi>
      <bdi className="truncate muted pick-label">{saysMore && label}</bdi>
      {known ? (
        <span className="pick-known">{t(`links.grab.known.${known}`)}</span>
      ) : (
        item.foreign && <span className="truncate muted pick-host">{host}</span>
      )}
    </>
  );
}
