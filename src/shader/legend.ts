/** The key to a colour-mapped shader's colours. */

export interface Legend {
  label: string;
  min: number;
  max: number;
  colors: string[];
}

export const legendOf: (shader: string, scale: number) => Legend | null = () => null;
