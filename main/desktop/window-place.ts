import { screen, type Rectangle, type Size } from 'electron';

const clamped = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

/** Brings a remembered place wholly onto the nearest screen, since its own may have been unplugged. With no place, Electron centres it. */
export function onScreen({ x, y, width, height }: Partial<Rectangle> & Size): Partial<Rectangle> {
  const isPlaced = x !== undefined && y !== undefined;
  const { workArea } = isPlaced ? screen.getDisplayMatching({ x, y, width, height }) : screen.getPrimaryDisplay();
  const size = { width: Math.min(width, workArea.width), height: Math.min(height, workArea.height) };
  if (!isPlaced) return size;
  return {
    ...size,
    x: clamped(x, workArea.x, workArea.x + workArea.width - size.width),
    y: clamped(y, workArea.y, workArea.y + workArea.height - size.height),
  };
}
