// Package keyboard stands between a terminal's input and Bubble Tea's decoder.
//
// The decoder gives up on a character or a sequence whose next byte is 50 ms late, as happens on a slow link. It then
// drops letters, or misses the end of a paste and takes every later key for more of it. It also reads some stray bytes
// as the start of a string, and waits for its end. So it is given nothing but whole characters and whole sequences.
package keyboard

import (
	"io"
	"time"
)

// escWait is how long an escape byte waits for the rest of a sequence before it counts as the Esc key.
const escWait = 50 * time.Millisecond

// source is input that can be waited for.
type source interface {
	io.Reader
	// ready reports whether a Read would return at once, waiting at most that long for it to be so.
	ready(wait time.Duration) bool
}

type reader struct {
	from   source
	filter filter
	latest time.Time // when the last piece came
}

// New returns the input to give Bubble Tea for a remote terminal.
func New(from io.Reader) io.Reader { return &reader{from: &stream{from: from}} }

// Read waits for the source at most once, and so may return nothing. On a file, Bubble Tea calls it only when there
// is more to read, so that whatever can be passed on has to go out in the same call.
func (r *reader) Read(p []byte) (int, error) {
	var err error
	if len(r.filter.out) == 0 {
		piece := make([]byte, max(len(p)/(len(escKey)+1), 1)) // an escape byte may grow into escKey
		var n int
		n, err = r.from.Read(piece)
		r.filter.feed(string(piece[:n]), time.Since(r.latest))
		r.latest = time.Now()
		if r.filter.undecided() && (err != nil || !r.from.ready(escWait)) {
			r.filter.pressEsc()
		}
	}
	n := copy(p, r.filter.out)
	r.filter.out = r.filter.out[n:]
	if n > 0 {
		return n, nil // the decoder drops what comes with an error, and the source gives its error again
	}
	return 0, err
}

// stream waits for any reader by reading ahead.
type stream struct {
	from  io.Reader
	ahead chan struct{} // closed when that read has ended; nil if there is none
	first []byte
	err   error
}

func (s *stream) ready(wait time.Duration) bool {
	ahead := make(chan struct{})
	s.ahead = ahead
	go func() {
		defer close(ahead)
		first := make([]byte, longestSequence)
		n, err := s.from.Read(first)
		s.first, s.err = first[:n], err
	}()
	select {
	case <-ahead:
		return true
	case <-time.After(wait):
		return false
	}
}

func (s *stream) Read(p []byte) (int, error) {
	if s.ahead == nil {
		return s.from.Read(p)
	}
	<-s.ahead
	n := copy(p, s.first)
	s.first = s.first[n:]
	if len(s.first) > 0 {
		return n, nil
	}
	s.ahead = nil
	return n, s.err
}
