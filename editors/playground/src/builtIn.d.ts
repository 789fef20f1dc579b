/** What build.mjs puts into the page. */
declare const BUILT_IN: {
  examples: { name: string; text: string }[];
  /** The settings `while.tables`, as the extension's package.json describes them. */
  tableOptions: {
    name: string;
    type: string | string[];
    default: string | number | boolean;
    enum?: string[];
    enumDescriptions?: string[];
    markdownDescription: string;
  }[];
  worker: string;
  editorStyle: string;
};
