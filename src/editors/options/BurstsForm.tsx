import React from 'react';

import { ChoiceField } from '../form';

const KINDS = { all: 'Both', forgiven: 'Forgiven bursts', billed: 'The billed sample' };

export const BurstsForm = () => (
  <ChoiceField name="only" label="Mark" help="Which samples to list." choices={KINDS} fallback="all" />
);
