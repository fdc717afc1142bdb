import { isInputError } from '@/lib/base/errors';
import type { TraceRequest } from '@/lib/model/request';
import { isCurl, parseRequestText } from './curl';

const WITH_SCHEME = /^(?:[A-Z]{3,}\s+)?[a-z][a-z\d+.-]*:\/\/\S/;
const BARE_HOST = /^(?:[\w-]+\.)+[\w-]+(?::\d+)?(?:[/?]\S*)?$/;

/**
 * The request that a search may stand for, or why it can't be read. It is `certain` where the text
 * can be nothing else; `shop.example.com` could also be part of a name.
 */
export function typedRequest(text: string): {
  request?: TraceRequest;
  error?: string;
  certain: boolean;
} {
  const typed = text.trim();
  const certain = (isCurl(typed) && /\s/.test(typed)) || WITH_SCHEME.test(typed);
  if (!certain && !BARE_HOST.test(typed)) return { certain };
  try {
    return { request: parseRequestText(typed), certain };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { error: error.message, certain };
  }
}
