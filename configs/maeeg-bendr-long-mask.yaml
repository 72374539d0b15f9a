# BENDR as the MAEEG paper runs it in its study of masks: 100 s windows with one long span. The paper only plots the lengths that
# it tries; 79 of the 105 tokens is the three quarters that are best for MAEEG.
extends: maeeg-bendr.yaml
task: {window_s: 100, single_span: true, span: 79}
