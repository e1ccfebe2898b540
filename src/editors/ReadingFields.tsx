import React, { type PropsWithChildren } from 'react';

import { FlowsFields } from './FlowsFields';
import { ChoiceField, type Choices, Fields, More, NumberField, TextField, useForm } from './form';

const VALUES: Choices = {
  rate: ['Rates', 'Per second, as from rate()'],
  counter: ['Counters', 'Ever rising, as ifHCInOctets. The most exact'],
  volume: ['Volumes', 'The amount in each sample'],
  flows: ['Flow records', 'Rows with a start, an end and a size'],
};

const UNITS: Choices = {
  auto: "The field's own unit",
  bits: 'Bits',
  bytes: 'Bytes (octets)',
  kbit: 'kbit',
  Mbit: 'Mbit',
  Gbit: 'Gbit',
};

const STAMPS: Choices = { auto: 'As usual for the source', start: 'Start of the interval', end: 'End of the interval' };

/** How to read a source's values. The fields inside it join those that are folded away. */
export function ReadingFields({ children }: PropsWithChildren) {
  const { values } = useForm().values;
  return (
    <Fields>
      <ChoiceField name="values" label="Values are" choices={VALUES} fallback="rate" help="What the query returns." />
      <ChoiceField name="unit" label="Unit" choices={UNITS} fallback="auto" help="What the values count." />
      <TextField
        name="accountLabel"
        label="Account label"
        placeholder="None: one account"
        help="The label or column of customers."
      />
      {values === 'flows' ? (
        <FlowsFields />
      ) : (
        <More label="Timestamps and port speed" names={['stamp', 'counterBits', 'portSpeed', 'step']}>
          {values === 'counter' ? (
            <NumberField
              name="counterBits"
              label="Counter bits"
              placeholder="Inferred"
              help="32 or 64: where it wraps."
            />
          ) : (
            <ChoiceField
              name="stamp"
              label="Timestamp marks"
              choices={STAMPS}
              fallback="auto"
              help="Decides a sample's cycle."
            />
          )}
          <NumberField name="portSpeed" label="Port speed" unit="Mbit/s" help="Warns of rates above it." />
          {children}
        </More>
      )}
    </Fields>
  );
}
