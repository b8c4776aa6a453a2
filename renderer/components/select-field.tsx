import './menu.css';
import { Check, ChevronsUpDown } from 'lucide-react';
import { Button, ListBox, ListBoxItem, Popover, Select, SelectValue } from 'react-aria-components';
import { FieldParts, type FieldProps } from './field.tsx';

interface SelectFieldProps<Value> extends FieldProps<Value> {
  options: readonly Value[];
  nameOf: (option: Value) => string;
}

export function SelectField<Value extends string>(props: SelectFieldProps<Value>) {
  const { label, hint, options, nameOf, onChange, ...field } = props;
  return (
    <Select
      {...field}
      className="field"
      onChange={(key) => {
        const chosen = options.find((option) => option === key);
        if (chosen !== undefined) onChange(chosen);
      }}
    >
      <FieldParts label={label} hint={hint}>
        <Button className="input">
          <SelectValue className="truncate">{({ selectedText }) => selectedText}</SelectValue>
          <ChevronsUpDown aria-hidden />
        </Button>
      </FieldParts>
      <Popover className="popover" offset={4}>
        <ListBox className="menu">
          {options.map((option) => (
            <ListBoxItem key={option} id={option} textValue={nameOf(option)} className="menu-item">
              <span className="truncate">{nameOf(option)}</span>
              {option === field.value && <Check aria-hidden />}
            </ListBoxItem>
          ))}
        </ListBox>
      </Popover>
    </Select>
  );
}
