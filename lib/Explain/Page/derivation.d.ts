// The JSON that JSON.cpp writes, for checking the scripts. See docs/explain-json.md.

interface Place {
  file: number;
  line: number;
}

interface Extent {
  line: number;
  lastLine: number;
}

interface Origin extends Place {
  column: number;
  call: number | null;
}

interface Size {
  calls: number;
  negations: number;
  moves: number;
  lines: number;
}

interface Remainder {
  message: string;
  from: Origin;
  lines: number[];
  notes: { message: string; from: Origin }[];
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
  remainders: Remainder[];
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
  consumes: Place[];
}

interface Statement extends Extent {
  from: Origin;
  pending: number | null;
  steps: number[];
  role: "copy" | "declaration" | "temporary" | "carry-out";
  folds: Place[];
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

interface SourceFile {
  path: string;
  name: string;
  lines: string[];
  statements: (Extent & { readers: number[] })[];
  functions: (Extent & { name: string })[];
}

interface Derivation {
  entries: Entry[];
  steps: Step[];
  statements: Statement[];
  calls: Call[];
  transformations: Transformation[];
  merges: { steps: number[]; pending: number | null }[];
  comments: (Extent & { from: Origin; heading: boolean })[];
  unchanged: (Extent & { from: Place })[];
  files: SourceFile[];
  output: string[];
}

/** A stretch of the output that goes with the selection. */
type Result = Extent & { pending: number | null };

/** What is selected. It is kept in the address, as in "#line=12". */
type View =
  | { kind: "summary"; notice?: string }
  | { kind: "line"; line: number }
  | { kind: "source"; line: number; file: number }
  | { kind: "step"; number: number };
