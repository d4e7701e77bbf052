// The record that the page reads; docs/reference/trace-format.md says what each field means.

export interface Trace {
  version: number;
  language: string;
  files: SourceFile[];
  rules: Record<string, string>;
  runs: Run[];
  parting: number | null;
}

export interface SourceFile {
  name: string;
  text: string;
}

export interface Run {
  mistakes: Mistake[];
  panels: Heading[];
  steps: Step[];
  end: Ending;
}

export interface Mistake {
  name: string;
  summary: string;
  explanation: string;
}

export interface Heading {
  title: string;
  role: "control" | "environment" | "store" | "heap";
  shape: "stack" | "boxes";
}

export interface Step {
  number: number;
  rule: string | null;
  event?: string;
  span?: Place;
  remark?: string;
  panels?: PanelChange[];
  notation?: Splice<string>[];
  output?: Splice<string>[];
}

export interface Place {
  file: number;
  start: number;
  end: number;
  line: number;
  column: number;
}

export type Splice<T> = [at: number, removed: number, inserted: T[]];

export interface PanelChange {
  panel: number;
  order?: Splice<string>[];
  omitted?: number;
  items?: ItemChange[];
}

export interface ItemChange {
  id: string;
  title?: string;
  garbage?: boolean;
  rows?: Splice<Row>[];
}

export interface Row {
  name?: string;
  value: string;
  target?: string;
  origin?: string;
}

export interface Ending {
  status: "ok" | "error" | "suspended" | "limit" | "running";
  steps: number;
  cut: boolean;
  output: string[];
  diagnostics: Message[];
}

export interface Message {
  severity: "error" | "warning" | "note";
  kind: string;
  message: string;
  rule: string | null;
  span: Place | null;
  hints: string[];
}
