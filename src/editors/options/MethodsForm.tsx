import React from 'react';

import { ChoiceField, ListField, More, Nested, TextField } from '../form';

const UNITS = { bits: 'bit/s', kbit: 'kbit/s', Mbit: 'Mbit/s', Gbit: 'Gbit/s' };

export const MethodsForm = () => (
  <>
    <ListField
      name="widths"
      label="Panel widths"
      help="Core panels to compare with."
      numbers
      unit="px"
      placeholder="500, 1000, 2000"
    />
    <Nested name="invoice">
      <TextField name="rate" label="Invoice rate" help="As printed, with every decimal." />
      <ChoiceField
        name="unit"
        label="Invoice unit"
        help="The unit printed beside the rate."
        choices={UNITS}
        fallback="Mbit"
      />
      <TextField name="amount" label="Invoice amount" help="As printed, before tax." />
      <More label="What the check tries" names={['windows', 'zones']}>
        <ListField
          name="windows"
          label="Windows"
          help="Besides the contract's."
          numbers
          unit="s"
          placeholder="7 from 30 to 3600"
        />
        <ListField name="zones" label="Time zones" help="Such as Europe/Berlin." placeholder="25 common zones" />
      </More>
    </Nested>
  </>
);
