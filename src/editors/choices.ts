import type { Choices } from './form';
import { ANALYSIS_FORMS } from './options';

export const ANALYSIS_CHOICES: Choices = Object.fromEntries(
  Object.entries(ANALYSIS_FORMS).map(([id, { name, description }]) => [id, [name, description]])
);

export const PERIOD_CHOICES: Choices = {
  auto: ['Follow the time range', 'The cycle that the dashboard shows. Zoom does not change it'],
  current: 'This cycle',
  previous: 'Last cycle',
  next: 'Next cycle',
  range: ['The time range itself', 'Not a cycle: zoom changes the figure'],
};
