import { boxCheckHandlers } from './box-checks.ts';
import { deviceHandlers } from './devices.ts';
import { encoderTestHandlers } from './encoder-test.ts';
import { programmingHandlers } from './programming.ts';
import { retiringHandlers } from './retiring.ts';
import { verifyHandlers } from './verify.ts';

export const DESK_HANDLERS = {
  ...deviceHandlers,
  ...programmingHandlers,
  ...retiringHandlers,
  ...encoderTestHandlers,
  ...verifyHandlers,
  ...boxCheckHandlers,
};
