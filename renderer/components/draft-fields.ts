/** Gives each field of a form its `value` and `onChange`. */
export function fieldsOf<Draft>(draft: Draft, onChange: (changes: Partial<Draft>) => void) {
  return <Key extends keyof Draft>(key: Key) => ({
    value: draft[key],
    onChange: (value: Draft[Key]) => {
      const changes: Partial<Draft> = {};
      changes[key] = value;
      onChange(changes);
    },
  });
}
