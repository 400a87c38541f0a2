# Target `proofs` checks every proofs/**/*.v, under the logical name Ftx. Target `verifier` extracts the certificate
# checkers and links them with their OCaml driver. All outputs stay in the build folder.
find_program(COQC coqc REQUIRED)
find_program(COQDEP coqdep REQUIRED)
find_program(OCAMLFIND ocamlfind REQUIRED)

set(proof_source ${PROJECT_SOURCE_DIR}/proofs)
set(proof_build ${PROJECT_BINARY_DIR}/proofs)
file(GLOB_RECURSE proof_files CONFIGURE_DEPENDS RELATIVE ${proof_source} ${proof_source}/*.v)

# The order of compilation comes from the imports, so a change to any file configures the build again.
list(TRANSFORM proof_files PREPEND ${proof_source}/ OUTPUT_VARIABLE proof_paths)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${proof_paths})
execute_process(COMMAND ${COQDEP} -Q . Ftx ${proof_files} WORKING_DIRECTORY ${proof_source}
                OUTPUT_VARIABLE proof_rules COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "./" "" proof_rules "\n${proof_rules}")

set(written_by_verifier/Extract checker.mli checker.ml)
set(written_by_verifier/ExtractTimed timed_checker.mli timed_checker.ml)
set(extracted)
set(proof_objects)
foreach(file IN LISTS proof_files)
  string(REGEX REPLACE "\\.v$" "" module ${file})
  string(REGEX MATCH "\n${module}\\.vo [^:]*:([^\n]*)" rule "${proof_rules}")
  string(REGEX MATCHALL "[^ ]+\\.vo" imports "${CMAKE_MATCH_1}")
  list(TRANSFORM imports PREPEND ${proof_build}/)
  set(written ${written_by_${module}})
  list(TRANSFORM written PREPEND ${proof_build}/verifier/)
  list(APPEND extracted ${written})
  get_filename_component(folder ${proof_build}/${module} DIRECTORY)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(
    OUTPUT ${proof_build}/${module}.vo ${written}
    COMMAND ${COQC} -q -noglob -Q ${proof_build} Ftx -o ${proof_build}/${module}.vo ${proof_source}/${file}
    DEPENDS ${proof_source}/${file} ${imports}
    WORKING_DIRECTORY ${folder}
    COMMENT "Checking proofs/${file}"
    VERBATIM)
  list(APPEND proof_objects ${proof_build}/${module}.vo)
endforeach()
add_custom_target(proofs ALL DEPENDS ${proof_objects})

# Coq's own integers and arrays are compiled again from its sources: the installed objects allow no inlining, and would
# make the verifier half as fast. The package coq-core.vm has the one C function that they name.
execute_process(COMMAND ${OCAMLFIND} query coq-core.kernel OUTPUT_VARIABLE coq_kernel OUTPUT_STRIP_TRAILING_WHITESPACE
                COMMAND_ERROR_IS_FATAL ANY)
set(kernel_files uint63.mli uint63.ml parray.mli parray.ml)
set(primitive_files numbers.ml sheets.ml)
set(driver_files fatal.c words.ml parse.ml report.ml timed_parse.ml timed_verify.ml main.ml)
list(TRANSFORM kernel_files PREPEND ${coq_kernel}/ OUTPUT_VARIABLE kernel_paths)
set(driver_paths ${primitive_files} ${driver_files})
list(TRANSFORM driver_paths PREPEND ${proof_source}/verifier/)
add_custom_command(
  OUTPUT ${PROJECT_BINARY_DIR}/ftx-verifier
  COMMAND ${CMAKE_COMMAND} -E copy ${kernel_paths} ${driver_paths} .
  COMMAND ${OCAMLFIND} ocamlopt -package coq-core.vm,zarith -linkpkg -inline 200 ${kernel_files} ${primitive_files}
          ${extracted} ${driver_files} -o ${PROJECT_BINARY_DIR}/ftx-verifier
  DEPENDS ${extracted} ${kernel_paths} ${driver_paths}
  WORKING_DIRECTORY ${proof_build}/verifier
  COMMENT "Linking ftx-verifier"
  VERBATIM)
add_custom_target(verifier ALL DEPENDS ${PROJECT_BINARY_DIR}/ftx-verifier)

# Make would run a rule that two targets share twice at once.
if(NOT CMAKE_GENERATOR MATCHES Ninja)
  add_dependencies(proofs verifier)
endif()
