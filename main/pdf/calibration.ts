import { span } from '#core/formats/format';
import { slotOrigin, slotsPerPage, type Calibration, type Stock } from '#core/print/stock';
import type { Sink } from '#core/report';
import { addCalibratedPage } from './labels.ts';
import { Pdf } from './pdf.ts';

/** Label outlines to hold against the stock, and two rulers whose true length shows the printer's scale. */
export async function writeCalibrationPage(
  stock: Stock,
  calibration: Calibration | undefined,
  sink: Sink,
): Promise<void> {
  const pdf = new Pdf(`Calibration for ${stock.name}`, sink);
  addCalibratedPage(pdf, stock, calibration);
  for (const slot of span(0, slotsPerPage(stock) - 1))
    pdf.outline([...slotOrigin(stock, slot), ...stock.label], 0.15, '#777777', stock.radius);
  const [x, y] = [stock.origin[0] + 4, stock.origin[1] + 4];
  const rulerLength = (room: number): number => Math.min(100, Math.floor((room - 4) / 10) * 10);
  const [across, down] = [rulerLength(stock.page[0] - x), rulerLength(stock.page[1] - y)];
  const tick = (mm: number): number => (mm % 10 === 0 ? 3 : mm % 5 === 0 ? 2 : 1);
  pdf.line([x, y], [x + across, y]);
  pdf.line([x, y], [x, y + down]);
  for (const mm of span(1, across)) pdf.line([x + mm, y], [x + mm, y + tick(mm)], 0.1);
  for (const mm of span(1, down)) pdf.line([x, y + mm], [x + tick(mm), y + mm], 0.1);
  pdf.text(`${across} mm across`, x + 4.5, y + 7, 2.4, true);
  pdf.text(`${down} mm down`, x + 4.5, y + 10.5, 2.4, true);
  await pdf.finish();
}
