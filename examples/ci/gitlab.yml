# Add this to .gitlab-ci.yml, and set two CI/CD variables of the project: PCM_RTL_GIT, where you got pcm-rtl,
# and PCM_RTL_REV, the commit that generated the core.
.pcm-rtl:
  image: rust:1.95-bookworm
  variables:
    CORE: ip/pcm
    PCM_RTL_CACHE: .pcm-rtl/models
  # The program and the compiled models.
  cache:
    key: pcm-rtl-$PCM_RTL_REV
    paths: [.pcm-rtl]
    when: always
  before_script:
    - apt-get update && apt-get install -y verilator
    - |
      if [ ! -x .pcm-rtl/bin/pcm-rtl ]; then
        cargo install --locked --root .pcm-rtl --git "$PCM_RTL_GIT" --rev "$PCM_RTL_REV" pcm-rtl
      fi

core-is-up-to-date:
  extends: .pcm-rtl
  script:
    - .pcm-rtl/bin/pcm-rtl gen --check --out "$CORE"

core-matches-the-model:
  extends: .pcm-rtl
  script:
    - .pcm-rtl/bin/pcm-rtl cosim --rtl "$CORE" --regress --junit cosim.xml
  artifacts:
    when: always
    paths: ["*_failure.vcd", "*_failure.gtkw"]
    reports:
      junit: cosim.xml
