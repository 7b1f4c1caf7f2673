package client

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strings"
)

// The variables that say how to log in. With fileSuffix, the first two name a file that holds the secret.
const (
	passwordVariable  = "TRINO_PASSWORD"
	tokenVariable     = "TRINO_TOKEN"
	hostVariable      = "TRINO_HOST"
	authorityVariable = "TRINO_CA" + fileSuffix
	fileSuffix        = "_FILE"
)

// login is read anew for each query, so that a token's file can be renewed under a server that is running.
type login struct{ password, token string }

// readLogin gives a secret only for the host that it was set for, since an address may come from someone else's case.
func readLogin(address Address) (l login, err error) {
	if l.password, err = secret(passwordVariable); err != nil {
		return login{}, err
	}
	if l.token, err = secret(tokenVariable); err != nil {
		return login{}, err
	}
	if l.password != "" && l.token != "" {
		return login{}, fmt.Errorf("%s and %s are both given: choose one", passwordVariable, tokenVariable)
	}
	meant := os.Getenv(hostVariable)
	if l != (login{}) && meant == "" {
		return login{}, fmt.Errorf("a password or token is set, but not the cluster that it is for: "+
			"if that is this one, set %s=%s", hostVariable, address.Host)
	}
	name, _, _ := net.SplitHostPort(address.Host)
	if !strings.EqualFold(meant, address.Host) && !strings.EqualFold(meant, name) {
		return login{}, nil
	}
	return l, nil
}

func secret(variable string) (string, error) {
	if os.Getenv(variable+fileSuffix) == "" {
		return os.Getenv(variable), nil
	}
	if os.Getenv(variable) != "" {
		return "", fmt.Errorf("%s and %[1]s%s are both given: choose one", variable, fileSuffix)
	}
	data, err := readNamed(variable + fileSuffix)
	return strings.TrimRight(string(data), "\r\n"), err
}

// readNamed leaves the path out of its error, which a guest may see. The variable may even hold the secret by mistake.
func readNamed(variable string) ([]byte, error) {
	data, err := os.ReadFile(os.Getenv(variable))
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("the file that %s names cannot be read: %w", variable, fault.Err)
	}
	return data, err
}

// hide takes the secrets out of what a server or a library has said.
func (l login) hide(message string) string {
	for _, s := range []string{l.password, l.token} {
		if s != "" {
			message = strings.ReplaceAll(message, s, "***")
		}
	}
	return message
}

// trust returns nil unless the environment names certificates to trust in place of the system's.
func trust() (*tls.Config, error) {
	if os.Getenv(authorityVariable) == "" {
		return nil, nil
	}
	data, err := readNamed(authorityVariable)
	if err != nil {
		return nil, err
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(data) {
		return nil, fmt.Errorf("the file that %s names holds no PEM certificate", authorityVariable)
	}
	return &tls.Config{RootCAs: roots}, nil
}
