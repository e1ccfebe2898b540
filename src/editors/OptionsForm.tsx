import React from 'react';

import type { Analysis } from '../analysis/analysis';
import { ANALYSES, type AnalysisId } from '../analysis/registry';
import { Nested, Problem, tryReading, useField } from './form';
import { ANALYSIS_FORMS } from './options';

/** An analysis's own settings, under the key `options` of the nearest form. */
export function OptionsForm({ analysis }: { analysis: AnalysisId }) {
  const { value = {} } = useField('options');
  const Options = ANALYSIS_FORMS[analysis]?.Options;
  const { error } = tryReading(value, (options) => (ANALYSES[analysis] as Analysis | undefined)?.readOptions(options));
  return (
    <Nested name="options" error={error}>
      {Options && <Options />}
      {error && <Problem>{error}</Problem>}
    </Nested>
  );
}
