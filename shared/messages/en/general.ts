export const general = {
  /** Several whole sentences in a row. */
  sentences: '{{sentences}}',
  /** Text that was worded elsewhere, such as an error stored by an earlier release. */
  verbatim: '{{text}}',
  unexpected: 'Unexpected error: {{detail}}',
  'bytes.invalid': '"{{text}}" is not a number of bytes. Write it like 800, 500K, 1.5M or 2G.',
} as const;
