/** A document of facts and tables, to be written as a PDF. */
export interface Report {
  title: string;
  subtitle: string;
  facts: [label: string, value: string][];
  tables: ReportTable[];
  /** Captions for lines to sign on. */
  signatures?: string[];
}

export interface ReportTable {
  heading: string;
  /** Widths are shares of the page. */
  columns: [title: string, width: number][];
  rows: string[][];
  /** Leaves room to write in each row. */
  roomy?: boolean;
}

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** Takes a file's bytes as they are made. */
export type Sink = (bytes: Uint8Array) => void;
