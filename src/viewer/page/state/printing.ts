import { signal } from "@preact/signals";

export const isPrinting = signal(false);

/**
 * A browser lays a page out for paper without running its scripts, so a canvas could not follow. The page therefore
 * takes the paper's width and colours beforehand, and the canvases are drawn again for that.
 */
export function followPrinting(): void {
  for (const type of ["beforeprint", "afterprint"]) {
    addEventListener(type, () => {
      isPrinting.value = document.documentElement.toggleAttribute("data-printing", type === "beforeprint");
    });
  }
}
