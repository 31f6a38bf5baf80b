/** Input past one of these is refused, so that a faulty UE cannot exhaust the tester. */
export const limits = {
  messageBytes: 1024 * 1024,
  headerRows: 1000,
  /** Levels of XML elements or of multipart bodies. */
  nesting: 64,
} as const;
