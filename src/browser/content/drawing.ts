/** A diagram as SVG, once for each look; or why it cannot be drawn. */
export type Drawing =
  | { readonly light: string; readonly dark: string; readonly description: string }
  | { readonly problem: string };
