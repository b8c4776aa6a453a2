const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

/** The path of every field, with its type unless it is null. The items of a list share a path. */
function fieldsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (!isObject(value)) return value === null ? [path] : [path, `${path}: ${typeof value}`];
  return [path, ...Object.keys(value).flatMap((key) => fieldsOf(value[key], `${path}.${key}`))];
}

/** The fields that are gone, or have another type. */
export function lostFields(released: unknown, current: unknown): string[] {
  const present = new Set(fieldsOf(current, ''));
  return [...new Set(fieldsOf(released, ''))].filter((field) => !present.has(field));
}

export interface Schema {
  [keyword: string]: unknown;
  anyOf?: Schema[];
  oneOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  prefixItems?: Schema[];
  enum?: unknown[];
}

const UPPER_LIMITS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];
const LOWER_LIMITS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];

/** A union's members. Each value of an enum, and each of several types, counts as one. */
function variantsOf(schema: Schema): Schema[] {
  const { enum: values, ...rest } = schema;
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  if (values) return values.map((value) => ({ ...rest, const: value }));
  return (schema.anyOf ?? schema.oneOf)?.flatMap(variantsOf) ?? [schema];
}

/** The ways in which the current JSON Schema refuses input that the released one accepted. */
export function narrowings(released: Schema, current: Schema | undefined, path: string): string[] {
  if (!current) return [`${path} is gone`];
  return variantsOf(released).flatMap((variant) => {
    const candidates = variantsOf(current).map((other) => compareVariants(variant, other, path));
    return candidates.sort((a, b) => a.length - b.length)[0] ?? [];
  });
}

function compareVariants(released: Schema, current: Schema, path: string): string[] {
  const isWidened = released.type === 'integer' && current.type === 'number';
  if (current.type !== undefined && current.type !== released.type && !isWidened)
    return [`${path} no longer takes the type ${String(released.type)}`];
  if ('const' in current && current.const !== released.const)
    return [`${path} no longer takes ${JSON.stringify(released.const ?? released.type)}`];
  if ('const' in released) return [];

  const limit = (schema: Schema, name: string, none: number) => Number(schema[name] ?? none);
  const tightened = [
    ...UPPER_LIMITS.filter((name) => limit(current, name, NaN) < limit(released, name, Infinity)),
    ...LOWER_LIMITS.filter((name) => limit(current, name, NaN) > limit(released, name, -Infinity)),
  ];
  return [
    ...tightened.map((name) => `${path} has a tighter ${name}`),
    ...(current.required ?? [])
      .filter((name) => !released.required?.includes(name))
      .map((name) => `${path}.${name} is now required`),
    ...Object.entries(released.properties ?? {}).flatMap(([name, property]) =>
      narrowings(property, current.properties?.[name], `${path}.${name}`),
    ),
    ...(released.items ? narrowings(released.items, current.items, `${path}[]`) : []),
    ...(released.prefixItems ?? []).flatMap((item, index) =>
      narrowings(item, current.prefixItems?.[index], `${path}[${index}]`),
    ),
  ];
}
