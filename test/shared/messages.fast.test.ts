import { expect, test } from 'vitest';
import { SluiceError, toErrorInfo } from '../../shared/errors.ts';
import { inEnglish, msg } from '../../shared/messages/message.ts';

test('a parameter stays text, even where it looks like a placeholder', () => {
  const inner = msg('bytes.invalid', { text: '{{text}} $& {{sentences}}' });
  expect(
    inEnglish(msg('sentences', { sentences: [inner, msg('verbatim', { text: 'Done.' })] })),
  ).toBe(
    '"{{text}} $& {{sentences}}" is not a number of bytes. Write it like 800, 500K, 1.5M or 2G. Done.',
  );
});

test('an error keeps its key and parameters when it is stored and read again', () => {
  const error = new SluiceError('invalid-input', msg('bytes.invalid', { text: 'x' }));
  const stored = JSON.parse(JSON.stringify(toErrorInfo(error)));
  expect(SluiceError.from(stored)).toMatchObject({
    message: error.message,
    template: { key: 'bytes.invalid', params: { text: 'x' } },
  });
});

test.each([undefined, { key: 'dropped.key' }])(
  'a stored error whose template is %j still shows its text',
  (template) => {
    const stored = { code: 'io', message: 'Old words.', retryable: false, template };
    expect(SluiceError.from(stored).message).toBe('Old words.');
  },
);
