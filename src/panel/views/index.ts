import type { View } from '../view';
import { TrafficView } from './traffic/TrafficView';

/** By the name that a panel saves. The first view of an analysis is its default. */
export const VIEWS: Record<string, View> = {
  traffic: {
    name: 'Traffic',
    description: 'In and out, with the billed rate, the commit and the forgiven bursts',
    analyses: ['traffic'],
    Component: TrafficView,
    showsCaveats: true,
  },
  // bill, history

  // sensitivity, methods

  // fairness

  // plan

  // sampling
};
