import type { Chart, Mark } from "./chart.js";

export interface Theme {
  paper: string;
  ink: string;
  muted: string;
  alert: string;
  palette: string[];
}

/** The palettes start from Okabe and Ito's colours. */
export const THEMES: Record<"light" | "dark", Theme> = {
  light: {
    paper: "#ffffff",
    ink: "#1b1f24",
    muted: "#666e78",
    alert: "#c4271c",
    palette: [
      "#0072b2",
      "#d55e00",
      "#009e73",
      "#cc79a7",
      "#e69f00",
      "#56b4e9",
      "#6f4c9b",
      "#8c6d31",
      "#444444",
      "#999933",
    ],
  },
  dark: {
    paper: "#15181d",
    ink: "#e6e9ed",
    muted: "#9aa3ad",
    alert: "#ff7b72",
    palette: [
      "#56b4e9",
      "#f5904a",
      "#2fc79b",
      "#e39ac4",
      "#f0e442",
      "#7f9cff",
      "#b79ce0",
      "#c9a66b",
      "#cccccc",
      "#b5c95a",
    ],
  },
};

export const FONT_SIZE = 12;

/** Pixels for an average character. Nothing can measure text outside a browser, so this errs on the wide side. */
export const CHARACTER_WIDTH = 0.56 * FONT_SIZE;

export type Painter = (mark: Mark) => string;

function isGuide({ type }: Mark): boolean {
  return type === "rule" || type === "shade";
}

/** Gives each mark of the chart its colour. */
export function painterFor(chart: Chart, theme: Theme): Painter {
  const marks = chart.panels.flatMap((panel) => panel.marks);
  const chosen = new Map(
    marks.filter(({ label, colour }) => label && colour !== undefined).map(({ label, colour }) => [label, colour]),
  );
  const taken = new Set(chosen.values());
  let next = 0;
  for (const mark of marks) {
    if (!mark.label || chosen.has(mark.label) || isGuide(mark)) continue;
    while (taken.has(next)) next++;
    chosen.set(mark.label, next++);
  }
  return (mark) => {
    const colour = mark.colour ?? chosen.get(mark.label) ?? (isGuide(mark) ? "muted" : 0);
    return typeof colour === "number" ? theme.palette[colour % theme.palette.length] : theme[colour];
  };
}
