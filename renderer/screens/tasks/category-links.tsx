import type { CategoryCount } from '../../../shared/api/task-rows.ts';
import { listedCategories } from '../../../shared/categories.ts';
import { call } from '../../bridge/call.ts';
import { useLiveQuery, whenListChanges, type LiveQuery } from '../../bridge/use-live-query.ts';
import { categoryLooks } from '../../components/category-looks.ts';
import { SidebarHeading, SidebarLink } from '../../components/sidebar-link.tsx';
import { useSettings } from '../../state/settings.ts';
import { t } from '../../text/translate.ts';
import { categoryView } from './views.ts';

/** A change of the settings is reported as a change of the list too. */
const COUNTS: LiveQuery<CategoryCount[]> = {
  load: () => call('rows.categories', {}),
  watch: whenListChanges,
  gapMs: 500,
};

export function CategoryLinks() {
  // The names come from the settings, so the sidebar does not wait for the counts.
  const names = new Set(listedCategories(useSettings().categories).map(({ name }) => name));
  const counts = useLiveQuery(COUNTS);
  return (
    <>
      <SidebarHeading>{t('organise.categories.title')}</SidebarHeading>
      {Array.from(names, (name) => (
        <SidebarLink
          key={name}
          screen="tasks"
          view={categoryView(name)}
          {...categoryLooks(name)}
          count={counts?.find((category) => category.name === name)?.count}
        />
      ))}
    </>
  );
}
