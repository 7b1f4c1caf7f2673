// Package lazy keeps the compiling of regular expressions out of the program's start.
package lazy

import (
	"regexp"
	"sync"
)

// Regexp compiles a regular expression at its first use.
func Regexp(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
