// Package english reads a pattern back in plain words.
package english

import "striate/internal/check"

// Read returns one paragraph.
func Read(*check.Report) string { return "" }
