// Package client runs queries on a Trino cluster. A query gives all its rows or an error, and never outlives its call.
package client

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
)

const (
	scheme = "trino://"
	form   = scheme + "USER@HOST:PORT/CATALOG/SCHEMA"
)

// Address names a schema on a cluster. It holds no secret, so it may be shown and saved.
type Address struct {
	User, Host      string // Host has its port
	Catalog, Schema string
	TLS             bool
}

// IsAddress reports whether a source is meant as an address, and not as a path.
func IsAddress(source string) bool { return strings.HasPrefix(strings.ToLower(source), scheme) }

// Parse reads an address. Its errors never quote the text, which may hold a password.
func Parse(text string) (Address, error) {
	u, err := url.Parse(text)
	if err != nil || !IsAddress(text) {
		return Address{}, errors.New("a cluster's address is written " + form)
	}
	if _, given := u.User.Password(); given {
		return Address{}, fmt.Errorf("a cluster's address may not hold a password, since it is shown and saved: "+
			"set %s or %[1]s%s", passwordVariable, fileSuffix)
	}
	if u.RawQuery != "" && u.RawQuery != "tls=true" || u.Fragment != "" {
		return Address{}, errors.New("all that may follow a cluster's address is ?tls=true")
	}
	path := strings.Split(strings.ToLower(strings.Trim(u.Path, "/")), "/")
	if u.User.Username() == "" || u.Hostname() == "" || len(path) != 2 {
		return Address{}, errors.New("a cluster's address needs a user, a host, a catalog and a schema: " + form)
	}
	a := Address{User: u.User.Username(), Catalog: path[0], Schema: path[1], TLS: u.RawQuery != "" || u.Port() == "443"}
	port := "8080"
	if a.TLS {
		port = "443"
	}
	a.Host = net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), port))
	return a, nil
}

func (a Address) String() string {
	u := url.URL{Scheme: "trino", User: url.User(a.User), Host: a.Host, Path: "/" + a.Catalog + "/" + a.Schema}
	if a.TLS {
		u.RawQuery = "tls=true"
	}
	return u.String()
}
