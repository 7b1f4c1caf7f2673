package table

import "bytes"

// quoting is what a quote at the start of a cell turns out to be.
type quoting uint8

const (
	quoted          quoting = iota // it is closed, and quotes inside are doubled
	quotedBackslash                // it is closed, and quotes inside follow a backslash
	unquoted                       // it is part of the text, as in: "Big" John
	unclosed
	cutShort // the data ends before anything is known
)

// closeQuote reads the cell whose opening quote is data[open], and returns the place of the quote that ends it.
func closeQuote(data []byte, open int, delimiter byte) (int, quoting) {
	limit := min(len(data), open+MaxCell+2)
	end := nextLoneQuote(data[:limit], open+1)
	switch {
	case end < 0 && limit == len(data):
		return 0, cutShort
	case end < 0:
		return 0, unclosed
	case endsCell(data, end+1, delimiter):
		return end, quoted
	}
	if data[end-1] == '\\' {
		if last := nextUnescapedQuote(data[:limit], open+1); last >= 0 && endsCell(data, last+1, delimiter) {
			return last, quotedBackslash
		}
	}
	if inside := data[open:end]; bytes.IndexByte(inside, delimiter) < 0 && bytes.IndexByte(inside, '\n') < 0 {
		return end, unquoted
	}
	return 0, unclosed
}

func nextLoneQuote(data []byte, at int) int {
	for {
		i := bytes.IndexByte(data[at:], '"')
		if i < 0 {
			return -1
		}
		at += i
		if at+1 == len(data) || data[at+1] != '"' {
			return at
		}
		at += 2
	}
}

func nextUnescapedQuote(data []byte, at int) int {
	for ; at < len(data) && data[at] != '\n'; at++ {
		switch {
		case data[at] == '"':
			return at
		case data[at] == '\\' && at+1 < len(data) && data[at+1] != '\n':
			at++
		}
	}
	return -1
}

func endsCell(data []byte, at int, delimiter byte) bool {
	for at < len(data) && data[at] == ' ' && delimiter != ' ' {
		at++
	}
	return at == len(data) || data[at] == delimiter || data[at] == '\n'
}

func startsCell(data []byte, at int, delimiter byte) bool {
	for at > 0 && data[at-1] == ' ' && delimiter != ' ' {
		at--
	}
	return at == 0 || data[at-1] == delimiter || data[at-1] == '\n'
}

// wholeRows returns the length of the rows that data holds in full.
func wholeRows(data []byte, delimiter byte) int {
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	whole := 0
	for at := 0; ; {
		i := bytes.IndexByte(data[at:], '"')
		if i < 0 {
			return len(data)
		}
		if last := bytes.LastIndexByte(data[at:at+i], '\n'); last >= 0 {
			whole = at + last + 1
		}
		at += i
		if !startsCell(data, at, delimiter) {
			at++
			continue
		}
		switch end, kind := closeQuote(data, at, delimiter); kind {
		case cutShort:
			return whole
		case unclosed:
			at = lineEnd(data, at)
		default:
			at = end + 1
		}
	}
}

func lineEnd(data []byte, at int) int {
	if i := bytes.IndexByte(data[at:], '\n'); i >= 0 {
		return at + i
	}
	return len(data)
}
