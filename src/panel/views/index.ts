import type { View } from '../view';
import { AccountsView } from './accounts/AccountsView';
import { BurstsView } from './bursts/BurstsView';
import { DurationView } from './duration/DurationView';
import { HistoryView } from './history/HistoryView';
import { StatementView } from './statement/StatementView';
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
  duration: {
    name: 'Duration curve',
    description: 'The samples in order of size, with the cut',
    analyses: ['traffic'],
    Component: DurationView,
    showsCaveats: true,
  },
  statement: {
    name: 'Statement',
    description: 'Every step of one bill, to print or download',
    analyses: ['traffic'],
    Component: StatementView,
    showsCaveats: true,
  },
  accounts: {
    name: 'Accounts',
    description: 'A table of bills, with who is heading over commit first',
    analyses: ['bill'],
    Component: AccountsView,
  },
  history: {
    name: 'History',
    description: 'The rate and amount of each cycle, against the commit',
    analyses: ['history'],
    Component: HistoryView,
  },
  bursts: {
    name: 'Bursts',
    description: 'A list of the forgiven bursts and the billed sample',
    analyses: ['bursts'],
    Component: BurstsView,
  },

  // sensitivity, methods

  // fairness

  // plan

  // sampling
};
