import React from 'react';

import { ChoiceField, ListField, More, Nested, NumberField, SwitchField, TextField, useForm } from '../form';

const EXAMPLES: Record<string, string> = { hour: ':15', day: '01:30', week: 'Sun 01:30' };

function JobFields() {
  const example = EXAMPLES[String(useForm().values.every)] ?? EXAMPLES.day;
  return (
    <>
      <ChoiceField
        name="every"
        label="Runs every"
        help="How often the job comes round."
        choices={{ hour: 'Hour', day: 'Day', week: 'Week' }}
        fallback="day"
      />
      <TextField name="start" label="Starts at" help={`Such as ${example}, contract time.`} />
      <NumberField name="minutes" label="Lasts" help="How long each run takes." unit="min" />
      <NumberField
        name="spreadMinutes"
        label="Spread over"
        help="How long a run could take."
        unit="min"
        placeholder="Until the next run"
      />
      <TextField name="moveTo" label="Move to" help="When it could start instead." placeholder="The quietest time" />
      <SwitchField name="keepBackground" label="Keep background" help="Move only what the job adds." />
    </>
  );
}

export const SensitivityForm = () => (
  <>
    <ListField
      name="windows"
      label="Windows"
      help="Multiples of the data's step."
      numbers
      unit="s"
      placeholder="30 to 400, or to 3600"
    />
    <NumberField name="phases" label="Phases" help="Most grid shifts to try per window." placeholder="All, if quick" />
    <More label="Spread or move a job" names={['job']}>
      <Nested name="job">
        <JobFields />
      </Nested>
    </More>
  </>
);
