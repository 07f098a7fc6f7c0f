import { type Color, rgb } from "../graphics/color.ts";

// deno-fmt-ignore
const BASIC: readonly Color[] = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xe5e5e5,
  0x7f7f7f, 0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

/** xterm's 256 colours, which is what Emacs assumes when it picks one by number. */
export function indexedColor(index: number): Color {
  if (index < 16) return BASIC[index];
  if (index >= 232) return (8 + (index - 232) * 10) * 0x010101;
  const level = (step: number): number => step === 0 ? 0 : 55 + step * 40;
  const cube = index - 16;
  return rgb(level(Math.floor(cube / 36)), level(Math.floor(cube / 6) % 6), level(cube % 6));
}
