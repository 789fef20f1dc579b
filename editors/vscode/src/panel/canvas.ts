// The picture: showing it, zooming and panning. The scroll position and zoom outlive each picture.

const smallestZoom = 0.1;
const largestZoom = 4;
/** A long graph shrinks no further to fit, since smaller text cannot be read; the rest scrolls. */
const smallestFitOfHeight = 0.5;
/** A picture grows to fit until its text is as large as the text around it. */
const fontSizeOfPicture = 14;

export class Canvas {
  /** Undefined until the user zooms: the picture then fits the panel. */
  zoom?: number;
  private svg?: SVGSVGElement;
  private size = { width: 0, height: 0 };
  private cursor?: string;
  private scale = 1;

  constructor(
    private readonly element: HTMLElement,
    private readonly on: { select(label: string): void; scale(scale: number): void },
  ) {
    new ResizeObserver(() => this.resize()).observe(element);
    element.addEventListener("click", (event) => this.select(event));
    element.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        this.select(event);
      }
    });
    element.addEventListener("pointermove", (event) => {
      if (event.buttons === 1 && event.pointerType === "mouse" && !labelAt(event)) {
        element.scrollBy(-event.movementX, -event.movementY);
      }
    });
    element.addEventListener(
      "wheel",
      (event) => {
        if (event.ctrlKey || event.metaKey) {
          event.preventDefault();
          this.zoomBy(Math.exp(-event.deltaY / 400), event);
        }
      },
      { passive: false },
    );
  }

  show(source: string): void {
    const svg = new DOMParser().parseFromString(source, "image/svg+xml").querySelector("svg") ?? undefined;
    const { scrollLeft, scrollTop } = this.element;
    this.svg = svg;
    this.size = { width: svg?.viewBox.baseVal.width ?? 0, height: svg?.viewBox.baseVal.height ?? 0 };
    this.element.replaceChildren(svg ?? "");
    for (const block of this.blocks()) {
      block.setAttribute("tabindex", "0");
      block.setAttribute("role", "button");
      block.classList.toggle("cursor", block.dataset.label === this.cursor);
    }
    this.resize();
    this.element.scrollTo(scrollLeft, scrollTop);
    this.reveal(svg?.querySelector(".visited"));
  }

  clear(): void {
    this.svg = undefined;
    this.element.replaceChildren();
  }

  markCursor(label?: string): void {
    if (label !== this.cursor) {
      this.cursor = label;
      for (const block of this.blocks()) {
        block.classList.toggle("cursor", block.dataset.label === label);
      }
      this.reveal(this.svg?.querySelector(".cursor"));
    }
  }

  /** Keeps the point under `anchor`, by default the middle of the panel, where it is. */
  zoomBy(factor: number, anchor?: { clientX: number; clientY: number }): void {
    if (!this.svg) {
      return;
    }
    const frame = this.element.getBoundingClientRect();
    const x = anchor?.clientX ?? frame.x + frame.width / 2;
    const y = anchor?.clientY ?? frame.y + frame.height / 2;
    const before = this.svg.getBoundingClientRect();
    this.zoom = Math.min(largestZoom, Math.max(smallestZoom, this.scale * factor));
    this.resize();
    const after = this.svg.getBoundingClientRect();
    const growth = after.width / before.width;
    this.element.scrollBy(after.x + (x - before.x) * growth - x, after.y + (y - before.y) * growth - y);
  }

  fit(): void {
    this.zoom = undefined;
    this.resize();
  }

  private resize(): void {
    if (this.svg && this.element.offsetWidth > 0) {
      const largest = Math.max(1, parseFloat(getComputedStyle(this.element).fontSize) / fontSizeOfPicture);
      // Measured with the scroll bar's room left out, so that its coming and going cannot change the fit.
      const across = (this.element.offsetWidth - 16) / this.size.width;
      const down = Math.max(smallestFitOfHeight * largest, (this.element.offsetHeight - 2) / this.size.height);
      this.scale = this.zoom ?? Math.max(smallestZoom, Math.min(largest, across, down));
      this.svg.setAttribute("width", String(this.size.width * this.scale));
      this.svg.setAttribute("height", String(this.size.height * this.scale));
      this.on.scale(this.scale);
    }
  }

  /** `scrollIntoView` would also scroll a page around the picture, away from where the user types. */
  private reveal(block?: Element | null): void {
    if (block) {
      const { top, bottom, left, right } = block.getBoundingClientRect();
      const { x, y } = this.element.getBoundingClientRect();
      // Leaves room for the facts above and below the block.
      const margin = 24 * this.scale;
      const distance = (from: number, to: number, room: number) =>
        Math.min(from - margin, Math.max(0, to + margin - room));
      this.element.scrollBy(
        distance(left - x, right - x, this.element.clientWidth),
        distance(top - y, bottom - y, this.element.clientHeight),
      );
    }
  }

  private select(event: Event): void {
    const label = labelAt(event);
    if (label) {
      this.on.select(label);
    }
  }

  private blocks(): Iterable<SVGElement> {
    return this.element.querySelectorAll<SVGElement>("g.block");
  }
}

function labelAt({ target }: Event): string | undefined {
  return target instanceof Element ? target.closest<SVGElement>("g.block")?.dataset.label : undefined;
}
