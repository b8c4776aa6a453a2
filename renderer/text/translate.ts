import { createInstance } from 'i18next';
import * as english from './en/index.ts';
import { locale } from './format.ts';

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof english };
  }
}

const i18n = createInstance();
void i18n.init({
  lng: locale,
  fallbackLng: 'en',
  resources: { en: { translation: { ...english } } },
  initAsync: false,
  // React escapes what it renders; doing it here too would show entities in file names.
  interpolation: { escapeValue: false },
});

export const t = i18n.t;
