package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// The kinds of token. Any other is the character itself.
const (
	endToken rune = -1 - iota
	numberToken
	nameToken
)

// A token is a word of the formula.
type token struct {
	kind rune
	text string
	at   int // in bytes
}

// scan returns the first token at or after the given byte.
func scan(formula string, at int) token {
	rest := strings.TrimLeftFunc(formula[at:], unicode.IsSpace)
	kind, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		kind = endToken
	case isDigit(kind) || kind == '.':
		kind, size = numberToken, numberLength(rest)
	case startsName(kind):
		kind, size = nameToken, len(rest)-len(strings.TrimLeftFunc(rest, continuesName))
	case strings.HasPrefix(rest, "**"):
		kind, size = '^', 2
	case kind == '−':
		kind = '-'
	}
	return token{kind, rest[:size], len(formula) - len(rest)}
}

// numberLength takes digits, points and an exponent, and leaves their order to strconv.
func numberLength(s string) int {
	rest := strings.TrimLeft(s, "0123456789.")
	if exponent := cutOne(rest, "eE"); exponent != rest {
		exponent = cutOne(exponent, "+-")
		if after := strings.TrimLeftFunc(exponent, isDigit); after != exponent {
			rest = after
		}
	}
	return len(s) - len(rest)
}

// cutOne removes the first byte of s, if it is in the set.
func cutOne(s, set string) string {
	if s != "" && strings.IndexByte(set, s[0]) >= 0 {
		return s[1:]
	}
	return s
}

func isDigit(r rune) bool       { return '0' <= r && r <= '9' }
func startsName(r rune) bool    { return r == '_' || unicode.IsLetter(r) }
func continuesName(r rune) bool { return startsName(r) || unicode.IsNumber(r) }

// IsName reports whether a formula would read s as one name.
func IsName(s string) bool {
	t := scan(s, 0)
	return t.kind == nameToken && t.text == s
}
