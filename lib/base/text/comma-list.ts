/** The items of `a, b,,c`, without blank ones. */
export function commaList(text: string | undefined): string[] {
  return (text ?? '').split(',').flatMap((part) => part.trim() || []);
}
