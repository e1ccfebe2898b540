import {
  ConstantVariable,
  CustomVariable,
  DataSourceVariable,
  QueryVariable,
  type SceneVariable,
  TextBoxVariable,
} from '@grafana/scenes';
import { VariableHide, type VariableModel } from '@grafana/schema';

export function createVariable(saved: VariableModel): SceneVariable {
  const { name, label, description, hide, skipUrlSync, current, regex = '', includeAll, allValue } = saved;
  const common = { name, label, description, hide, skipUrlSync };
  const choice = { ...common, value: current?.value ?? '', text: current?.text ?? '', isMulti: saved.multi };
  const choices = { ...choice, includeAll, allValue, defaultToAll: includeAll };
  const text = String(saved.query ?? '');
  switch (saved.type) {
    case 'constant':
      return new ConstantVariable({ ...common, value: text, hide: VariableHide.hideVariable });
    case 'textbox':
      return new TextBoxVariable({ ...common, value: String(current?.value ?? text) });
    case 'custom':
      return new CustomVariable({ ...choices, query: text });
    case 'datasource':
      return new DataSourceVariable({ ...choices, regex, pluginId: text });
    case 'query': {
      const { datasource = null, refresh, sort } = saved;
      const query = saved.query as QueryVariable['state']['query'];
      return new QueryVariable({ ...choices, regex, datasource, refresh, sort, query });
    }
    default:
      throw new Error(`The preview has no variables of type ${saved.type}`);
  }
}
