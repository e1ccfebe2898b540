import React from 'react';

import { NumberField } from '../form';

export const HistoryForm = () => (
  <NumberField name="cycles" label="Cycles" help="How many cycles to bill, ending with the period." placeholder={12} />
);
