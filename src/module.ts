import { AppPlugin } from '@grafana/data';

// The app has no pages. It exists so that one zip installs the data source and the panel.
export const plugin = new AppPlugin();
