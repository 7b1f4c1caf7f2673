package client

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/trinodb/trino-go-client/trino"
)

// Error is a fault of the cluster, or of the way to it. It holds no secret.
type Error struct {
	Name    string // the cluster's own, such as TABLE_NOT_FOUND; empty if it gave none
	Message string // for people
	QueryID string // empty if the query never started
}

func (e *Error) Error() string {
	if e.QueryID == "" {
		return e.Message
	}
	return e.Message + " (query " + e.QueryID + ")"
}

// IsMissing reports whether an error says that a table or its schema does not exist.
func IsMissing(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && (e.Name == "TABLE_NOT_FOUND" || e.Name == "SCHEMA_NOT_FOUND")
}

var lostWorker = []string{
	"REMOTE_TASK_ERROR", "REMOTE_TASK_MISMATCH", "REMOTE_TASK_FAILED", "REMOTE_HOST_GONE", "TOO_MANY_REQUESTS_FAILED",
	"PAGE_TRANSPORT_ERROR", "PAGE_TRANSPORT_TIMEOUT", "SERVER_SHUTTING_DOWN",
}

// position is a place in SQL that the user never wrote.
var position = regexp.MustCompile(`^line \d+:\d+: `)

func explain(err error, address Address, l login, queryID string) *Error {
	e := &Error{QueryID: queryID}
	if said, ok := errors.AsType[*trino.ErrTrino](err); ok {
		e.Name, e.Message = said.ErrorName, explainQuery(said)
	} else {
		e.Message = explainConnection(err, address, l)
	}
	e.Message = l.hide(e.Message)
	return e
}

func explainQuery(said *trino.ErrTrino) string {
	message := position.ReplaceAllString(said.Message, "")
	switch name := said.ErrorName; {
	case slices.Contains(lostWorker, name):
		return "the cluster lost a worker, so there is no answer; try again"
	case name == "NO_NODES_AVAILABLE" || name == "SERVER_STARTING_UP":
		return "the cluster has no worker ready; try again"
	case name == "COLUMN_NOT_FOUND":
		return "a table on the cluster lacks a column: " + message
	case name == "TABLE_NOT_FOUND":
		return "the cluster lacks a table: " + message
	}
	return "the cluster says: " + message
}

func explainConnection(err error, address Address, l login) string {
	cluster := "the cluster at " + address.Host
	failed, answered := errors.AsType[*trino.ErrQueryFailed](err)
	answered = answered && failed.StatusCode != 0
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, plain := errors.AsType[tls.RecordHeaderError](err)
	switch {
	case errors.Is(err, trino.ErrQueryCancelled):
		return "the query was cancelled on the cluster"
	case answered && failed.StatusCode == http.StatusUnauthorized && l == login{}:
		return fmt.Sprintf("%s asks for a login: set %s or %s, and %s=%s",
			cluster, passwordVariable, tokenVariable, hostVariable, address.Host)
	case answered && failed.StatusCode == http.StatusUnauthorized:
		return fmt.Sprintf("%s refused the login of %s: %s", cluster, address.User, firstLine(failed.Reason))
	case answered:
		return fmt.Sprintf("%s replied %d %s: %s", cluster, failed.StatusCode, http.StatusText(failed.StatusCode),
			firstLine(failed.Reason))
	case untrusted:
		return fmt.Sprintf("%s is not trusted (%v): %s can name its authority", cluster, cause(err), authorityVariable)
	case plain || errors.Is(err, http.ErrSchemeMismatch):
		return cluster + " does not speak TLS, without which no password or token is sent"
	}
	message := fmt.Sprintf("%s does not answer: %v", cluster, cause(err))
	if _, network := errors.AsType[*net.OpError](err); !network && !address.TLS {
		message += "; if it speaks TLS, end the address with ?tls=true"
	}
	return message
}

// cause drops the layers that repeat the address.
func cause(err error) error {
	if failed, ok := errors.AsType[*url.Error](err); ok {
		err = failed.Err
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok {
		err = failed.Err
	}
	return err
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(strings.TrimSpace(err.Error()), "\n")
	return line
}
