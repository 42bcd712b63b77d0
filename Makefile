# Run `make help` for the targets.

LINT_VERSION := v2.15.0
GOLANGCI_LINT ?= bin/golangci-lint-$(LINT_VERSION)

BUILD_PACKAGES := g++ pkg-config libgl1-mesa-dev xorg-dev libgtk-3-dev libgl1-mesa-dri
TEST_PACKAGES := xvfb xdotool openbox

.PHONY: help run build test lint build-packages test-packages

help:
	@echo 'make run [FILE=part.margay]   build the window and open it'
	@echo 'make build                    build bin/margay and bin/margay-cli'
	@echo 'make test                     run every test; window tests use their own X server'
	@echo 'make lint                     run go vet and golangci-lint'

run: build
	bin/margay $(if $(FILE),"$(FILE)")

build: build-packages
	@test -x bin/margay || echo 'The first build compiles Dear ImGui and takes about five minutes.'
	go build -o bin/ ./app/margay
	CGO_ENABLED=0 go build -o bin/ ./app/margay-cli

test: build-packages test-packages
	go test -timeout 20m ./...

lint: build-packages $(GOLANGCI_LINT)
	go vet ./...
	$(GOLANGCI_LINT) run ./...

bin/golangci-lint-$(LINT_VERSION):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

build-packages:
	@sh .ci/install-packages $(BUILD_PACKAGES)

test-packages:
	@sh .ci/install-packages $(TEST_PACKAGES)
