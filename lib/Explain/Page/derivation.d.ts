// The JSON that JSON.cpp writes, for checking the scripts. See docs/explain.md.

interface Origin {
  file: number;
  line: number;
  column: number;
  call: number | null;
}

interface Size {
  calls: number;
  negations: number;
  moves: number;
  lines: number;
}

interface Entry {
  name: string;
  from: Origin;
  rewritten: boolean;
  callsInlined: number;
  transformationsRemoved: number;
  before: Size;
  after: Size;
  stepCount: number;
  remainders: { message: string; from: Origin }[];
  assumptions: string[];
}

interface Step {
  number: number;
  law: string;
  equation: string;
  before: string;
  after: string;
  from: Origin;
  pending: number | null;
  inlines: number | null;
  lines: number[];
}

interface Statement {
  line: number;
  lastLine: number;
  from: Origin;
  pending: number | null;
  steps: number[];
}

interface Call {
  callee: string;
  from: Origin;
  body: { file: number; lines: number[] };
  step: number | null;
}

interface Transformation {
  assignment: string;
  description: string;
  matrix: number[] | null;
  steps: number[];
}

interface Derivation {
  entries: Entry[];
  steps: Step[];
  statements: Statement[];
  calls: Call[];
  transformations: Transformation[];
  files: { path: string; lines: string[] }[];
  output: string[];
}

/** What is selected. It is kept in the address, as in "#line=12". */
type View =
  | { kind: "summary" }
  | { kind: "line"; line: number }
  | { kind: "source"; line: number; file: number }
  | { kind: "step"; number: number };
