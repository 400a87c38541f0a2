# tests/FOLDER/*.c make one Criterion program for each folder, tests/**/*.test.sh are run as they are, and each
# tests/fuzz/*.c is a libFuzzer target.
pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
set(FTX_VERIFIER ${PROJECT_BINARY_DIR}/ftx-verifier CACHE FILEPATH "The verifier that the tests run")
set(test_environment FTX=$<TARGET_FILE:ftx> FTX_VERIFIER=${FTX_VERIFIER} FTX_SOURCE=${PROJECT_SOURCE_DIR}
                     FTX_BUILD=${PROJECT_BINARY_DIR})
# By default a sanitizer ends the program with status 1, which a script would take for "not masked".
list(APPEND test_environment ASAN_OPTIONS=exitcode=86 UBSAN_OPTIONS=exitcode=86:print_stacktrace=1)

# Criterion passes a test that leaks, so the output is searched for a sanitizer's report too.
function(add_ftx_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 1200 SKIP_RETURN_CODE 77
                                          FAIL_REGULAR_EXPRESSION "ERROR: [A-Za-z]+Sanitizer;runtime error:")
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(test_support STATIC ${support_sources})
target_compile_options(test_support PUBLIC -Wall -Wextra -Werror -O1)
target_link_libraries(test_support PUBLIC ftx_core PkgConfig::CRITERION)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tests tests/*/*.c)
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
list(REMOVE_ITEM test_folders support fuzz)
foreach(folder IN LISTS test_folders)
  file(GLOB sources tests/${folder}/*.c)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support)
  add_ftx_test(${folder} test_${folder})
endforeach()

file(GLOB_RECURSE test_scripts CONFIGURE_DEPENDS tests/*.test.sh)
foreach(script IN LISTS test_scripts)
  get_filename_component(name ${script} NAME_WE)
  add_ftx_test(${name}.sh bash ${PROJECT_SOURCE_DIR}/tests/support/in-scratch-folder.sh ${script})
  # A script that says so does not depend on how the C was compiled, and is left out of the sanitized run. These
  # are the slow ones, so they start first.
  file(STRINGS ${script} runs_once REGEX "^# Runs once")
  if(runs_once)
    set_tests_properties(${name}.sh PROPERTIES LABELS once COST 100)
  endif()
endforeach()

file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  if(FTX_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE ftx_core)
endforeach()
