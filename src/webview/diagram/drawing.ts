// What a diagram shows. Every label is plain text.
export interface Box {
  id: string;
  label: string;
  /** A second, smaller line. */
  detail?: string;
}

export interface Arrow {
  from: string;
  to: string;
}

export interface Drawing {
  boxes: Box[];
  arrows: Arrow[];
}
