export { Choice, ChoiceField, type Choices, ListField, NumberField, optionsOf, SwitchField, TextField } from './fields';
export { Form, type FormProps, Nested, tryReading, useField, useForm, type Values } from './Form';
export { Action, Fields, Labelled, More, Note, Problem, Section } from './layout';
export { Rows } from './Rows';
