import React from 'react';

import { More, Nested, Note, NumberField, TextField } from './form';

const COLUMNS = [
  ['start', 'Start', 'When the flow began.'],
  ['end', 'End', 'When the flow ended.'],
  ['duration', 'Duration', 'In seconds, if there is no end.'],
  ['size', 'Size', 'What the flow carried.'],
  ['direction', 'Direction', 'In or out, or 0 or 1.'],
  ['samplingRate', 'Sampling rate', 'N, where one in N was kept.'],
  ['threshold', 'Threshold', "Each record's own, in bytes."],
];

/** The keys of `source` that only flows have. */
export const FlowsFields = () => (
  <>
    <NumberField
      name="threshold"
      label="Sampling threshold"
      unit="bytes"
      placeholder="None"
      help="Smaller flows were kept by chance."
    />
    <More label="Flow columns and length" names={['columns', 'maxFlowSeconds']}>
      <Note>Columns with the usual names are found by themselves. Name any other here.</Note>
      <Nested name="columns">
        {COLUMNS.map(([name, label, help]) => (
          <TextField key={name} name={name} label={`${label} column`} placeholder="Automatic" help={help} />
        ))}
      </Nested>
      <NumberField
        name="maxFlowSeconds"
        label="Longest flow"
        unit="s"
        placeholder={3600}
        help="Longer flows may be missed."
      />
    </More>
  </>
);
