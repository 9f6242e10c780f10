// The parts of the HTTP API that the workbench uses. GET /openapi/v1.json describes them in full.

export interface Mistake {
  detail: string;
  file?: string;
  line?: number;
  column?: number;
}
export interface Problem {
  status: number;
  detail: string;
  field?: string;
  errors?: Mistake[];
}

export interface SentFile {
  name: string;
  content?: string;
  base64?: string;
}
export interface ModelRequest {
  model?: string;
  source?: string;
  file?: SentFile;
  data?: SentFile[];
}
export type RunRequest = ModelRequest & Record<string, unknown>;

export interface Plugin {
  kind: string;
  name: string;
  description: string;
  contract: number;
  replaced: boolean;
  bundle: string;
  hash: string;
}
export interface Plugins {
  plugins: Plugin[];
  refused: { name: string; reason: string; serving?: string }[];
}

export interface Source {
  name: string;
  source?: string;
  refusal?: string;
  warnings: string[];
}
export interface Setting {
  name: string;
  is_start: boolean;
  is_whole: boolean;
  value?: number;
  formula?: string;
}
export interface Word {
  name: string;
  kind: string;
}
export interface Check {
  errors: Mistake[];
  outline?: Outline;
  execution?: Execution;
}
export interface Execution {
  lanes: number;
  slow: { name: string; reason: string; file?: string; line?: number; column?: number }[];
}
export interface Outline {
  description: string;
  method: string;
  is_random: boolean;
  needs_end: boolean;
  settings: Setting[];
  names: Word[];
  warnings: string[];
  dt?: number;
  until?: number;
}

export interface Interval {
  low: number;
  high: number;
}
export interface Output {
  name: string;
  mean: number;
  sd: number;
  ci95: Interval;
  quantiles: { level: number; value: number }[];
  histogram: (Interval & { count: number })[];
  deterministic?: number;
}
export interface Track {
  name: string;
  mean: number[];
  bands: { level: number; values: number[] }[];
  deterministic: number[];
  paths: number[][];
}
export interface Statistics {
  method: string;
  replications: number;
  warnings: string[];
  outputs: Output[];
  time: number[];
  tracks: Track[];
}
export interface Frame extends Statistics {
  done: boolean;
  total: number;
  seconds: number;
  every?: number;
  record: string[];
}

export interface RunResult {
  method: string;
  replications: number;
  warnings: string[];
  outputs: Record<
    string,
    {
      mean: number;
      sd: number;
      ci95: [number, number];
      quantiles: Record<string, number>;
      histogram: { edges: number[]; counts: number[] };
      deterministic?: number | null;
    }
  >;
  series?: {
    time: number[];
    mean: Record<string, number[]>;
    bands?: Record<string, Record<string, number[]>>;
    deterministic?: Record<string, number[]>;
  };
}

export interface Job {
  id: string;
  kind: string;
  model: string;
  state: "queued" | "running" | "done" | "failed" | "cancelled";
  progress: number;
  seconds: number;
  created: string;
  error?: string;
  result?: unknown;
}
export interface JobPage {
  runs: Job[];
  next?: string;
}

export interface Workers {
  cluster?: string | null;
  workers: { name: string; threads: number; ranges: number; replications: number; replications_per_second: number }[];
}

export interface StudyOption {
  key: string;
  help: string;
  kind: "switch" | "whole" | "number" | "text" | "choice" | "model" | "file";
  repeated: boolean;
  required: boolean;
  positional?: boolean;
  choices?: string[];
  default?: string;
  placeholder?: string;
}
export interface Study {
  name: string;
  description: string;
  takes_model: boolean;
  settings: string[];
  options: StudyOption[];
}
