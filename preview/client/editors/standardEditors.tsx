// Look-alikes for the option editors and field options that Grafana registers but does not publish.
import {
  displayNameOverrideProcessor,
  type FieldConfigPropertyItem,
  FieldType,
  identityOverrideProcessor,
  type SelectableValue,
  type StandardEditorProps,
  type StandardEditorsRegistryItem,
} from '@grafana/data';
import {
  ColorPicker,
  Input,
  MultiSelect,
  RadioButtonGroup,
  Select,
  Switch,
  TagsInput,
  TimeZonePicker,
  UnitPicker,
} from '@grafana/ui';
import React from 'react';

interface Settings {
  options?: SelectableValue[];
  placeholder?: string;
  allowCustomValue?: boolean;
  isClearable?: boolean;
  min?: number;
  max?: number;
  step?: number;
}
type Props<T> = StandardEditorProps<T, Settings>;

const TextEditor = ({ id, value, onChange, item }: Props<string>) => (
  <Input
    id={id}
    defaultValue={value}
    placeholder={item.settings?.placeholder}
    onBlur={({ currentTarget }) => onChange(currentTarget.value || undefined)}
    onKeyDown={({ key, currentTarget }) => key === 'Enter' && onChange(currentTarget.value || undefined)}
  />
);

function NumberEditor({ id, value, onChange, item }: Props<number>) {
  const { min, max, step, placeholder } = item.settings ?? {};
  return (
    <Input
      {...{ id, min, max, step, placeholder }}
      type="number"
      defaultValue={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value ? currentTarget.valueAsNumber : undefined)}
    />
  );
}

const EDITORS = {
  text: TextEditor,
  'field-name': TextEditor,
  'dashboard-uid': TextEditor,
  number: NumberEditor,
  slider: NumberEditor,
  boolean: ({ id, value, onChange }: Props<boolean>) => (
    <Switch id={id} value={Boolean(value)} onChange={() => onChange(!value)} />
  ),
  radio: ({ id, value, onChange, item }: Props<unknown>) => (
    <RadioButtonGroup id={id} value={value} options={item.settings?.options ?? []} onChange={onChange} />
  ),
  select: ({ id, value, onChange, item }: Props<string>) => (
    <Select {...item.settings} inputId={id} value={value} onChange={(chosen) => onChange(chosen?.value)} />
  ),
  'multi-select': ({ id, value, onChange, item }: Props<unknown[]>) => (
    <MultiSelect
      {...item.settings}
      inputId={id}
      value={value as SelectableValue[]}
      onChange={(all) => onChange(all.map((one) => one.value))}
    />
  ),
  strings: ({ id, value, onChange }: Props<string[]>) => <TagsInput id={id} tags={value} onChange={onChange} />,
  color: ({ value = '', onChange }: Props<string>) => <ColorPicker color={value} onChange={onChange} />,
  unit: ({ id, value, onChange }: Props<string>) => <UnitPicker id={id} value={value} onChange={onChange} />,
  timezone: ({ id, value, onChange }: Props<string>) => (
    <TimeZonePicker inputId={id} value={value} onChange={onChange} />
  ),
  'stats-picker': () => null,
};

export const standardEditors = Object.entries(EDITORS).map(
  ([id, editor]) => ({ id, name: id, editor }) as StandardEditorsRegistryItem
);

const ANY_FIELD = ['displayName', 'unit', 'noValue', 'color', 'links', 'mappings', 'thresholds'];
const NUMBERS_ONLY = ['min', 'max', 'decimals'];

/** These apply from a dashboard's JSON; the preview has no editors for them. */
export const standardFieldOptions = [...ANY_FIELD, ...NUMBERS_ONLY].map((id): FieldConfigPropertyItem => ({
  id,
  path: id,
  name: id,
  editor: () => null,
  override: () => null,
  process: id === 'displayName' ? displayNameOverrideProcessor : identityOverrideProcessor,
  shouldApply: ({ type }) => ANY_FIELD.includes(id) || type === FieldType.number,
}));
