/** The part of the WebExtensions API that is used here. Firefox has it under this name too. */
declare namespace chrome {
  interface Event<Args extends unknown[]> {
    addListener(listener: (...args: Args) => void): void;
  }

  interface Tab {
    id?: number;
    index: number;
    url?: string;
    incognito: boolean;
    /** Firefox only. */
    cookieStoreId?: string;
  }

  interface Download {
    id: number;
    url: string;
    /** Chromium only. */
    finalUrl?: string;
    referrer?: string;
    /** A full path, or empty while it is not chosen. */
    filename: string;
    /** Zero or less while it is not known. */
    totalBytes: number;
    state: 'in_progress' | 'interrupted' | 'complete';
    incognito: boolean;
    byExtensionId?: string;
    /** Firefox only. */
    cookieStoreId?: string;
  }

  interface MenuClick {
    menuItemId: string;
    linkUrl?: string;
    srcUrl?: string;
    frameUrl?: string;
    pageUrl?: string;
  }

  const runtime: {
    id: string;
    getURL(path: string): string;
    onInstalled: Event<[{ reason: string }]>;
    onStartup: Event<[]>;
  };
  const storage: {
    local: {
      get<Values extends object>(defaults: Values): Promise<Values>;
      set(values: object): Promise<void>;
    };
  };
  const contextMenus: {
    create(item: {
      id: string;
      title: string;
      contexts: string[];
      targetUrlPatterns?: string[];
      documentUrlPatterns?: string[];
    }): void;
    removeAll(): Promise<void>;
    onClicked: Event<[MenuClick, Tab | undefined]>;
  };
  const cookies: {
    getAll(filter: { url: string; storeId?: string }): Promise<{ name: string; value: string }[]>;
    getAllCookieStores(): Promise<{ id: string; tabIds: number[] }[]>;
  };
  const downloads: {
    download(options: { url: string; cookieStoreId?: string }): Promise<number>;
    search(query: { id: number }): Promise<Download[]>;
    pause(id: number): Promise<void>;
    resume(id: number): Promise<void>;
    cancel(id: number): Promise<void>;
    erase(query: { id: number }): Promise<number[]>;
    onCreated: Event<[Download]>;
  };
  const notifications: {
    create(options: {
      type: 'basic';
      iconUrl: string;
      title: string;
      message: string;
    }): Promise<string>;
  };
  const scripting: {
    executeScript<Result>(injection: {
      target: { tabId: number; allFrames: boolean };
      func: () => Result;
    }): Promise<{ result?: Result }[]>;
  };
  const tabs: {
    get(id: number): Promise<Tab>;
    /** Undefined in a popup. */
    getCurrent(): Promise<Tab | undefined>;
    query(filter: { active: boolean; currentWindow: boolean }): Promise<Tab[]>;
    create(properties: { url: string; index?: number }): Promise<Tab>;
  };
}
