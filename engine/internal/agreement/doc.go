// Package agreement holds only tests: of the matcher against the oracle, and of the oracle against known answers.
package agreement
