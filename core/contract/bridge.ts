import type { Reply } from '../failure.ts';
import type { NamedFile } from '../report.ts';
import type { AppEvent, Request } from './contract.ts';

/** All that a page can do outside itself. */
export interface Bridge {
  request(request: Request): Promise<Reply>;
  subscribe(listener: (event: AppEvent) => void): void;
  /** Its value is false if the user thought better of it. */
  save(file: NamedFile): Promise<Reply>;
  print(pdf: NamedFile): Promise<Reply>;
  /** Hands a PDF to the computer's own program. A browser cannot. */
  openPdf?(pdf: NamedFile): Promise<Reply>;
  /** The camera can be started only between `true` and `false`. A browser asks the user instead. */
  allowCamera?(allowed: boolean): Promise<Reply>;
}
