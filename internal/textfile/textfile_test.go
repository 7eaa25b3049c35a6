package textfile

import "testing"

func TestDecode(t *testing.T) {
	for data, wantLegacy := range map[string]bool{
		"é 1\n":                            false,
		"\ufeffé\u00a01\r\n\x1a":           false,
		"\xe9 1\r":                         true,
		"\xff\xfe\xe9\x00 \x001\x00\n\x00": false,
		"\xe9\x00 \x001\x00\n\x00":         false,
		"\x00\xe9\x00 \x001\x00\r\x00\n":   false,
	} {
		if text, legacy, err := Decode([]byte(data)); text != "é 1\n" || legacy != wantLegacy || err != nil {
			t.Errorf("%q gives %q, %v, %v", data, text, legacy, err)
		}
	}
	if text, _, err := Decode([]byte("PK\x03\x04\x00\x00\x08workbook")); err == nil {
		t.Errorf("an archive is read as %q", text)
	}
}
