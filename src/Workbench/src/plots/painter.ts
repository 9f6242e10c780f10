import type uPlot from "uplot";
import { Colours, type Mark } from "./chart";

const theme = getComputedStyle(document.documentElement);

export const themed = (name: string) => theme.getPropertyValue(`--${name}`);

/** Draws marks on a plot's canvas. uPlot's own series need one ascending x, which phase planes and whiskers do not have. */
export class Painter {
  private readonly pen: CanvasRenderingContext2D;

  constructor(private readonly plot: uPlot) {
    this.pen = plot.ctx;
  }

  paint(marks: Mark[]) {
    const {
      pen,
      plot: { bbox },
    } = this;
    pen.save();
    pen.beginPath();
    pen.rect(bbox.left, bbox.top - devicePixelRatio, bbox.width, bbox.height + 2 * devicePixelRatio);
    pen.clip();
    pen.lineJoin = "round";
    for (const mark of marks) {
      pen.strokeStyle = pen.fillStyle = themed(`colour-${mark.colour % Colours}`);
      pen.lineWidth = (mark.faint ? 0.8 : mark.dashed ? 1.5 : 2.2) * devicePixelRatio;
      pen.setLineDash(mark.dashed ? [5 * devicePixelRatio, 4 * devicePixelRatio] : []);
      pen.globalAlpha = mark.faint ? 0.35 : 1;
      pen.beginPath();
      this.draw(mark);
    }
    pen.restore();
  }

  private draw(mark: Mark) {
    const {
      pen,
      plot: { bbox },
    } = this;
    switch (mark.kind) {
      case "line":
        this.trace(mark.x, mark.y);
        pen.stroke();
        break;
      case "ribbon":
        this.ribbon(mark.x, mark.low, mark.high);
        pen.globalAlpha = mark.faint ? 0.14 : 0.26;
        pen.fill();
        break;
      case "bars":
        for (const { x, y } of mark.items) {
          const [left, width] = [this.x(x.low), this.x(x.high) - this.x(x.low)];
          const gap = width > 4 * devicePixelRatio ? devicePixelRatio : 0;
          pen.rect(left + gap / 2, this.y(y.low), width - gap, this.y(y.high) - this.y(y.low));
        }
        pen.globalAlpha = mark.faint ? 0.35 : 0.7;
        pen.fill();
        break;
      case "points":
        pen.lineWidth = 1.5 * devicePixelRatio;
        for (const point of mark.items) {
          if (point.y_interval) this.trace([point.x, point.x], [point.y_interval.low, point.y_interval.high]);
          if (point.x_interval) this.trace([point.x_interval.low, point.x_interval.high], [point.y, point.y]);
        }
        pen.stroke();
        for (const point of mark.items) {
          pen.beginPath();
          pen.arc(this.x(point.x), this.y(point.y), (mark.faint ? 2 : 3.5) * devicePixelRatio, 0, 2 * Math.PI);
          pen.fill();
        }
        break;
      case "reference_line":
        pen.moveTo(mark.vertical ? this.x(mark.at) : bbox.left, mark.vertical ? bbox.top : this.y(mark.at));
        pen.lineTo(
          mark.vertical ? this.x(mark.at) : bbox.left + bbox.width,
          mark.vertical ? bbox.top + bbox.height : this.y(mark.at),
        );
        pen.stroke();
    }
  }

  /** A value that is not finite leaves a gap. */
  private trace(xs: number[], ys: number[]) {
    let isDown = false;
    xs.forEach((x, i) => {
      const y = ys[i] ?? NaN;
      if (isDown) this.pen.lineTo(this.x(x), this.y(y));
      else this.pen.moveTo(this.x(x), this.y(y));
      isDown = Number.isFinite(x + y);
    });
  }

  private ribbon(xs: number[], low: number[], high: number[]) {
    const along = (ys: number[]) => xs.map((x, i) => [this.x(x), this.y(ys[i] ?? NaN)] as const);
    for (const [x, y] of [...along(low), ...along(high).reverse()]) this.pen.lineTo(x, y);
  }

  private x(value: number) {
    return this.place(value, "x");
  }

  private y(value: number) {
    return this.place(value, "y");
  }

  private place(value: number, side: "x" | "y") {
    const { distr = 1, min = 1 } = this.plot.scales[side] ?? {};
    const isLogarithmic = (distr as number) !== 1;
    return this.plot.valToPos(isLogarithmic && value <= 0 ? min / 10 : value, side, true);
  }
}
